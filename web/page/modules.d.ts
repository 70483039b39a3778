// The bundler reads a MinHS file as its text.
declare module "*.mhs" {
  const text: string;
  export default text;
}
