// The recording, as `data.rs` writes it. The fields are explained there.

export interface PageData {
  strategy: string;
  sources: Listing[];
  steps: Step[];
  boxes: Box[];
  rewrites: Rewrite[];
  output: string;
  cut: boolean;
}

export interface Listing {
  name: string;
  text: string;
  line: number;
}

export interface Rewrite {
  pieces: string[];
  note: string;
}

export interface Excerpt {
  source: number;
  start: number;
  end: number;
}

export interface Step {
  kind: string;
  sentence: string[];
  at: Excerpt | null;
  cause: Excerpt | null;
  stack: { name: string; expression: string; need: string | null }[];
  depth: number;
  enters: boolean;
  environment: string;
  rewrites: { start: number; end: number };
  printed: number;
  boxes: number[];
  focus: string | null;
}

export interface Box {
  id: string;
  shape: "variable" | "definition" | "frame" | "procedure" | "pair" | "object" | "delayed" | "running" | "forced";
  label: string;
  detail: string;
  number: number | null;
  slots: Slot[];
  environment: string | null;
  was: string[];
}

export interface Slot {
  name: string;
  text: string;
  to: string | null;
}
