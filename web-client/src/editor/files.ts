import type { Draft } from "./drafts";
import { LANGUAGE_NAMES, LANGUAGES } from "./languages";

const MOST_BYTES_TO_EDIT = 1 << 20;

/** Reads any encoding that Notepad saves in. */
function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Source becomes a draft. Anything else, such as a zip, stays a file for the server to judge. */
export async function readFile(file: File): Promise<Draft | File> {
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error("that could not be read; if it is a folder, make a zip of it");
  });
  // Notepad likes to save bot.py as bot.py.txt.
  const filename = file.name.replace(/\.txt$/i, "");
  const language = LANGUAGE_NAMES.find((name) => LANGUAGES[name].ending.test(filename));
  // A copy, since a browser refuses to send a file that has changed since it was chosen.
  if (!language || file.size > MOST_BYTES_TO_EDIT) return new File([bytes], file.name);
  const text = decode(new Uint8Array(bytes)).replace(/\r\n?/g, "\n");
  if (text.includes("\0")) throw new Error(`the file ${file.name} does not hold text`);
  return { language, filename, text };
}
