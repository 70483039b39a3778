// Runs minhs in a web worker, so that the page can stop it whatever it is doing.

import type { Requests } from "./protocol";
import type { Reply } from "./worker";

// The bundler fills these in: the worker's script, and the module, gzipped and in base 64.
declare const WORKER: string;
declare const MODULE: string;

const FAILURE_MESSAGES = {
  stopped: "Stopped.",
  "too deep": "This is too deep for the browser's stack. The minhs command can go much deeper.",
  broken: "minhs could not finish this here; the browser may have run out of memory.",
  unsupported: "This browser could not start minhs, which needs WebAssembly and workers.",
};

/** The error for a request that got no answer. Its message is written for the user. */
export class Failure extends Error {
  constructor(readonly reason: keyof typeof FAILURE_MESSAGES) {
    super(FAILURE_MESSAGES[reason]);
  }
}

async function compile(): Promise<WebAssembly.Module> {
  const packed = new Blob([Uint8Array.from(atob(MODULE), (byte) => byte.charCodeAt(0))]);
  const bytes = await new Response(
    packed.stream().pipeThrough(new DecompressionStream("gzip")),
  ).arrayBuffer();
  return WebAssembly.compile(bytes);
}

const compiled = compile();
const script = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));

interface Job {
  request: string;
  resolve: (answer: string) => void;
  reject: (failure: Failure) => void;
}

/**
 * Answers requests in order. A worker that is stopped or fails is replaced by a new one, which
 * remembers nothing.
 */
export class Engine {
  private worker: Worker | undefined;
  /** The requests that have not been answered. The worker is busy with the first. */
  private jobs: Job[] = [];

  /** The answer to a request. It fails with a `Failure`. */
  async ask<Kind extends keyof Requests>(
    kind: Kind,
    fields: Requests[Kind][0],
  ): Promise<Requests[Kind][1]> {
    // JSON would escape half of a surrogate pair, which Rust's strings cannot hold.
    const mended = (_: string, value: unknown) =>
      typeof value === "string" ? value.toWellFormed() : value;
    const request = JSON.stringify({ kind, ...fields }, mended);
    const answer = await new Promise<string>((resolve, reject) => {
      this.jobs.push({ request, resolve, reject });
      if (this.jobs.length === 1) this.begin();
    });
    return JSON.parse(answer) as Requests[Kind][1];
  }

  /** Drops every request that has not been answered. */
  stop(): void {
    if (this.jobs.length > 0) this.discard();
    for (const job of this.jobs.splice(0)) job.reject(new Failure("stopped"));
  }

  private discard(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }

  private begin(): void {
    const [job] = this.jobs;
    const send = (module: WebAssembly.Module) => {
      // The job may have been stopped while the module was being compiled.
      if (!job || job !== this.jobs[0]) return;
      this.worker ??= this.start(module);
      this.worker.postMessage(job.request);
    };
    compiled.then(send).catch(() => {
      this.finish({ failure: "unsupported" });
    });
  }

  private start(module: WebAssembly.Module): Worker {
    const worker = new Worker(script);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker === this.worker) this.finish(data);
    };
    worker.onerror = worker.onmessageerror = () => {
      if (worker === this.worker) this.finish({ failure: "unsupported" });
    };
    worker.postMessage(module);
    return worker;
  }

  private finish(reply: Reply | { failure: "unsupported" }): void {
    const job = this.jobs.shift();
    if ("answer" in reply) {
      job?.resolve(reply.answer);
    } else {
      this.discard();
      job?.reject(new Failure(reply.failure));
    }
    if (this.jobs.length > 0) this.begin();
  }
}

/** The message to show the user for something that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Failure ? error.message : FAILURE_MESSAGES.broken;
}

/**
 * Gives a function that runs `work` once `delay` milliseconds have passed since it was last called.
 * Any number of calls during the work queue just one more run, so slow work never piles up.
 */
export function debounced(delay: number, work: () => Promise<void>): () => void {
  let timer: number | undefined;
  let state: "idle" | "working" | "behind" = "idle";
  const run = () => {
    if (state !== "idle") {
      state = "behind";
      return;
    }
    state = "working";
    void work().finally(() => {
      const isBehind = state === "behind";
      state = "idle";
      if (isBehind) run();
    });
  };
  return () => {
    clearTimeout(timer);
    timer = window.setTimeout(run, delay);
  };
}
