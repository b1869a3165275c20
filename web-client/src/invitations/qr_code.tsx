import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import { useImport } from "../ui/hooks";

/** Black on white in both themes, with the margin that scanners need. */
export function QrCode({ text }: { text: string }): JSX.Element | null {
  const { module } = useImport(() => import("./qr_path"));
  const code = useMemo(() => module?.qrPath(text), [module, text]);
  if (!code) return null;
  return (
    <svg
      class="qr"
      role="img"
      aria-label="The link as a QR code"
      viewBox={`0 0 ${code.size} ${code.size}`}
    >
      <path d={code.path} />
    </svg>
  );
}
