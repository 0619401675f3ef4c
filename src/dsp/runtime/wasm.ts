import { WASM_BASE64 } from "./wasm.generated.js";

export type Kernel = (...args: number[]) => number;

let compiled: WebAssembly.Module | undefined;

/** A plain loop is several times faster here than `Uint8Array.from`, and every command waits for it. */
export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The functions of the `.kernel.ts` files, working in this memory. */
export function instantiateKernels(memory: WebAssembly.Memory): Record<string, Kernel> {
  compiled ??= new WebAssembly.Module(fromBase64(WASM_BASE64));
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as Record<string, Kernel>;
}
