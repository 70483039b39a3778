// Links that hold a program or a question: `#view=…&flags=…&question=…&code=…`, with any of those
// parts.

/** What a link opens. */
export interface Link {
  code?: string;
  view?: string;
  flags?: string;
  question?: string;
}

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
  for (const name of ["view", "flags", "question"] as const) {
    const option = options.split("&").find((it) => it.startsWith(`${name}=`));
    if (option) link[name] = decoded(option.slice(name.length + 1));
  }
  return Object.keys(link).length > 0 ? link : undefined;
}

/** The address of this page with a link in it. */
export function writeLink({ code = "", ...options }: Link): string {
  const given = Object.entries(options).filter(([, value]) => value !== "");
  const fields = [...given, ["code", code] as const].map(
    ([name, value]) => `${name}=${encoded(value)}`,
  );
  return `${location.href.split("#")[0] ?? ""}#${fields.join("&")}`;
}
