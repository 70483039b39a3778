// Files on the user's own disk: choosing, dropping and downloading them.

import { byId, element, notify } from "./dom";

/** A browser stores about 5 MB for a page, so a larger file than this could not be kept. */
const MOST_BYTES = 2_000_000;

/** A file that has been read. */
export interface TextFile {
  name: string;
  text: string;
}

/** Decodes UTF-16 if a byte-order mark says so, or else UTF-8, or else Windows-1252. */
function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** The text of a file, or a sentence that says why it has none. */
async function read(file: File): Promise<TextFile | string> {
  const { name } = file;
  if (file.size > MOST_BYTES) return `${name} is not opened: the page takes files of up to 2 MB.`;
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) return `${name} could not be read.`;
  const text = decode(new Uint8Array(bytes));
  return text.includes("\0") ? `${name} is not opened: it is not a text file.` : { name, text };
}

/** Opens the browser's dialog for choosing files. They go where `acceptFiles` has said. */
export function chooseFiles(): void {
  byId("chooser", HTMLInputElement).click();
}

/** Calls `open` with the files that are chosen, or dropped anywhere on the page. */
export function acceptFiles(open: (files: TextFile[]) => Promise<void>): void {
  const take = async (files: File[]) => {
    const results = await Promise.all(files.map(read));
    const refusal = results.find((it) => typeof it === "string");
    if (refusal === undefined) await open(results.filter((it) => typeof it !== "string"));
    else notify(refusal);
  };

  const chooser = byId("chooser", HTMLInputElement);
  chooser.addEventListener("change", () => {
    void take([...(chooser.files ?? [])]);
    // Otherwise choosing the same file again would be no change.
    chooser.value = "";
  });

  const onDrag = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // The browser would leave the page for the file, and the editor would paste it.
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") void take([...event.dataTransfer.files]);
  };
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    addEventListener(type, onDrag, { capture: true });
  }
}

/** Saves text as a file. */
export function download({ name, text }: TextFile): void {
  const link = element("a");
  // With a type of text, a browser would add ".txt" to the name.
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  window.setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
