// Links that hold a program, a question or a sheet, such as `#view=…&question=…&code=…`.

/** The parts that may come before `code=`, in the order that they are written. */
const OPTIONS = [
  "embed",
  "unicode",
  "size",
  "lesson",
  "name",
  "sheet",
  "view",
  "flags",
  "step",
  "question",
] as const;

/** What a link opens. docs/playground.md says what each part means. */
export type Link = Partial<Record<(typeof OPTIONS)[number] | "code", string | undefined>>;

/** Undoes percent-encoding. A `%` that encodes nothing stays, since it is also an operator. */
function decoded(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.slice(1).split("%"), (digits) => parseInt(digits, 16));
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  });
}

/** Chat programs end a link at a bracket or a last full stop, so those are encoded too. */
function encoded(text: string): string {
  const escape = (sign: string) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed()).replace(/[!'()*]|[-._~]$/g, escape);
}

/** Reads the `#` part of an address. `code=` takes all the rest, even if that has a `&` in it. */
export function readLink(hash: string): Link | undefined {
  const [, options = hash.slice(1), code] = /^#((?:[^&]*&)*?)code=(.*)$/s.exec(hash) ?? [];
  const link: Link = code === undefined ? {} : { code: decoded(code).replace(/^\uFEFF/, "") };
  for (const name of OPTIONS) {
    const option = options.split("&").find((it) => it.startsWith(`${name}=`));
    if (option) link[name] = decoded(option.slice(name.length + 1));
  }
  return Object.keys(link).length > 0 ? link : undefined;
}

/** The address of this page with a link in it. */
export function writeLink(link: Link): string {
  const fields = OPTIONS.flatMap((name) => (link[name] ? `${name}=${encoded(link[name])}` : []));
  if (link.code !== undefined) fields.push(`code=${encoded(link.code)}`);
  const address = new URL(location.href);
  address.hash = "";
  address.searchParams.delete("embed");
  return `${address.href}#${fields.join("&")}`;
}

/** Whether the address asks for the compact page. `embed=1` may follow `#` or `?`. */
export function asksToEmbed(): boolean {
  const inQuery = new URLSearchParams(location.search).get("embed");
  return (readLink(location.hash)?.embed ?? inQuery) === "1";
}

/** Whether this is the compact page, which is a guest in a frame of someone else's. */
export const IS_EMBEDDED = asksToEmbed();

/**
 * Takes the link out of the address. After a change it is stale, and a reload would go back to it.
 */
export function leaveLink(): void {
  if (location.hash === "" || IS_EMBEDDED) return;
  history.replaceState(null, "", location.href.split("#")[0]);
}
