// Serves the site from a cache, so that it works offline, and holds a worker's request for typed
// input until the page has some.

import type { Letter } from "../protocol.ts";

declare const self: ServiceWorkerGlobalScope;
/** The build writes this in. */
declare const SITE: { files: string[]; version: string };

/** A browser ends a service worker that waits for long, so the request is made again. In milliseconds. */
const LONGEST_WAIT = 10_000;

const { scope } = self.registration;
// Other sites may share the origin, and so its caches.
const cachePrefix = `leval ${scope} `;
const cacheName = cachePrefix + SITE.version;

async function keepFiles(): Promise<void> {
  const cache = await caches.open(cacheName);
  // Every name but the page's own changes with the content.
  const requests = SITE.files.map((file) => (file === "index.html" ? new Request(scope, { cache: "reload" }) : file));
  await cache.addAll(requests);
}

async function takeOver(): Promise<void> {
  const outdated = (await caches.keys()).filter((name) => name.startsWith(cachePrefix) && name !== cacheName);
  await Promise.all([self.clients.claim(), ...outdated.map((name) => caches.delete(name))]);
}

async function serve(request: Request, address: string): Promise<Response> {
  const kept = await caches.match(address === `${scope}index.html` ? scope : address, { cacheName, ignoreVary: true });
  return kept ?? fetch(request);
}

async function fetchTyping(ticket: string): Promise<Response> {
  const channel = new BroadcastChannel(`${scope}mailbox`);
  const body = await new Promise<string>((resolve) => {
    setTimeout(resolve, LONGEST_WAIT, "");
    channel.onmessage = ({ data }: MessageEvent<Letter>) => {
      if (data.ticket === ticket && data.typed) resolve(JSON.stringify(data.typed));
    };
    channel.postMessage({ ticket } satisfies Letter);
  });
  channel.close();
  return new Response(body, { headers: { "X-Mailbox": "1", "Content-Type": "application/json" } });
}

self.addEventListener("install", (event) => event.waitUntil(keepFiles()));
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
// A page that was loaded with a forced refresh asks to be taken in.
self.addEventListener("message", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("fetch", (event) => {
  const { origin, pathname, search } = new URL(event.request.url);
  const address = origin + pathname;
  event.respondWith(address === `${scope}mailbox` ? fetchTyping(search.slice(1)) : serve(event.request, address));
});
