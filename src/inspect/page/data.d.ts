// The recording, as `data.rs` writes it. The fields are explained there.

export interface PageData {
  strategy: string;
  sources: Listing[];
  steps: Step[];
  boxes: Box[];
  output: string;
  cut: boolean;
}

export interface Listing {
  name: string;
  text: string;
  line: number;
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
  pending: { number: number; expression: string; need: string }[];
  depth: number;
  printed: number;
  boxes: number[];
  tags: Slot[];
  focus: string | null;
}

export interface Box {
  id: string;
  shape: "variable" | "pair" | "object" | "delayed" | "running" | "forced";
  label: string;
  number: number | null;
  slots: Slot[];
  was: string[];
}

export interface Slot {
  name: string;
  text: string;
  to: string | null;
}
