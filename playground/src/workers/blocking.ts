// How a busy worker hears from its page. Shared memory would need headers that a static host does
// not send, so both ways are synchronous requests that never leave the browser.

import type { Order, Typed } from "../protocol.ts";

const NO_MAILBOX: Typed = {
  kind: "impossible",
  reason: "this page can wait for typing only with a service worker, which needs https or localhost",
};

const LOST_MAILBOX: Typed = { kind: "impossible", reason: "the page's service worker does not answer; reload the page" };

function request(address: string): XMLHttpRequest | undefined {
  const exchange = new XMLHttpRequest();
  try {
    exchange.open("GET", address, false);
    exchange.send();
    return exchange;
  } catch {
    return undefined;
  }
}

export const isRevoked = (blobAddress: string): boolean => request(blobAddress)?.status !== 200;

export function waitForTyping({ mailbox, goAhead }: Order, ticket: string): Typed {
  if (mailbox === undefined) return NO_MAILBOX;
  while (!isRevoked(goAhead)) {
    const answer = request(`${mailbox}?${ticket}`);
    if (!answer?.getResponseHeader("X-Mailbox")) return LOST_MAILBOX;
    if (answer.responseText) return JSON.parse(answer.responseText) as Typed;
  }
  return { kind: "stop" };
}
