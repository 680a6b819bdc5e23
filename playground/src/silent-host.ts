import type { Host } from "../generated/leval.js";

/** For a session that nobody sees or types into. */
export const SILENT_HOST: Host = {
  write: () => {},
  notice: () => {},
  wantsStop: () => false,
  waitForTyping: () => JSON.stringify({ kind: "end" }),
  hasColour: false,
  columns: 80,
};
