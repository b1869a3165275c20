import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

export function useSize(element: RefObject<Element>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return;
    const observer = new ResizeObserver(() =>
      setSize({ width: target.clientWidth, height: target.clientHeight }),
    );
    observer.observe(target);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/** Waits once for a part of the page that is fetched only where it is needed. */
export function useImport<Module>(load: () => Promise<Module>): { module?: Module; failed?: true } {
  const [state, setState] = useState({});
  useEffect(() => {
    load().then(
      (module) => setState({ module }),
      () => setState({ failed: true }),
    );
  }, []);
  return state;
}

/** Handles keys anywhere on the page, except while the user types. Return true for one you took. */
export function useKeys(handle: (key: string, event: KeyboardEvent) => boolean): void {
  const latest = useRef(handle);
  latest.current = handle;
  useEffect(() => {
    const listener = (event: KeyboardEvent) => {
      // The editor is in a shadow root, which event.target does not look into.
      const target = event.composedPath()[0] as HTMLElement;
      const typing =
        target.isContentEditable ||
        target.matches("textarea, select, input:not([type=range], [type=checkbox])");
      const pressing = event.key === " " && target.matches("button, summary, [type=checkbox]");
      if (typing || pressing || event.ctrlKey || event.metaKey || event.altKey) return;
      if (latest.current(event.key.toLowerCase(), event)) event.preventDefault();
    };
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);
}
