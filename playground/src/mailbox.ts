// Installs the service worker, and hands it what is typed for a program that reads.

import type { Letter, Typed } from "./protocol.ts";

const ADDRESS = new URL("mailbox", location.href).href;

/** How long a first visit waits for the service worker, in milliseconds. */
const INSTALLATION = 8000;

/** A worker that is already busy when the service worker takes over cannot reach it, so this comes first. */
export async function installServiceWorker(): Promise<void> {
  try {
    const { serviceWorker } = navigator;
    const registration = await serviceWorker.register("service-worker.js");
    if (serviceWorker.controller) return;
    registration.active?.postMessage("claim");
    await new Promise((resolve) => {
      serviceWorker.addEventListener("controllerchange", resolve);
      setTimeout(resolve, INSTALLATION);
    });
  } catch {
    // Everything but reading and working offline does without.
  }
}

export class Mailbox {
  private readonly channel = new BroadcastChannel(ADDRESS);
  /** Kept, because the service worker may have been between two requests when it was sent. */
  private last: Letter | undefined;

  constructor() {
    this.channel.onmessage = ({ data }: MessageEvent<Letter>) => {
      if (!data.typed && data.ticket === this.last?.ticket) this.channel.postMessage(this.last);
    };
  }

  /** Undefined while there is no service worker. */
  get address(): string | undefined {
    return "serviceWorker" in navigator && navigator.serviceWorker.controller ? ADDRESS : undefined;
  }

  deliver(ticket: string, typed: Typed): void {
    this.last = { ticket, typed };
    this.channel.postMessage(this.last);
  }
}
