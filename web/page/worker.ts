// The worker: it is sent the compiled module, and then requests, each of which gets one reply.

import { initSync, Playground } from "../target/bindings/minhs_web.js";

/** The answer as JSON, or why there is none. After a failure this worker is of no more use. */
export type Reply = { answer: string } | { failure: "too deep" | "broken" };

let playground: Playground | undefined;

function answer(module: WebAssembly.Module, request: string): Reply {
  try {
    initSync({ module });
    playground ??= Playground.start();
    return { answer: playground.answer(request) };
  } catch (error) {
    // Chromium and Safari report a full stack as a RangeError, and Firefox as an InternalError.
    const isDeep = error instanceof Error && /call stack|recursion/i.test(error.message);
    return { failure: isDeep ? "too deep" : "broken" };
  }
}

let compiled: WebAssembly.Module;

addEventListener("message", ({ data }: MessageEvent<WebAssembly.Module | string>) => {
  if (typeof data === "string") postMessage(answer(compiled, data));
  else compiled = data;
});
