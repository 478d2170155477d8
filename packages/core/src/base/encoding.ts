/**
 * The encoding of a text file, from its first bytes: UTF-16 if a byte-order mark says so, and otherwise UTF-8. Windows
 * PowerShell writes UTF-16 when output is sent to a file. A `TextDecoder` drops the mark.
 */
export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}
