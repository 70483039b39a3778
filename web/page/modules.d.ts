// The bundler reads these kinds of file as their text.

declare module "*.mhs" {
  const text: string;
  export default text;
}

declare module "*.md" {
  const text: string;
  export default text;
}
