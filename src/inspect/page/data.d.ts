// The recording, as `data.rs` writes it. The fields are explained there.

interface PageData {
  strategy: string;
  sources: SourceText[];
  steps: Step[];
  boxes: Box[];
  rewrites: Rewrite[];
  output: string;
  cut: boolean;
  ending: string;
}

interface SourceText {
  name: string;
  text: string;
  line: number;
}

interface Rewrite {
  pieces: string[];
  note: string;
}

interface Excerpt {
  source: number;
  start: number;
  end: number;
}

interface Step {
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

interface Box {
  id: string;
  shape: "variable" | "definition" | "frame" | "procedure" | "pair" | "object" | "delayed" | "running" | "forced";
  label: string;
  detail: string;
  number: number | null;
  slots: Slot[];
  environment: string | null;
  was: string[];
}

interface Slot {
  name: string;
  text: string;
  to: string | null;
}
