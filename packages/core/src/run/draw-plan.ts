import { lazyPattern } from "../base/lazy-pattern.ts";
import { brief } from "../schema/to-json.ts";
import type { PlanStage } from "../stages/stage.ts";
import { type Branch, drawTree } from "../trace/tree.ts";

/** Matches each character that Mermaid might read as syntax. */
const MARKUP = lazyPattern(String.raw`[^\p{L}\p{N} .,()'?!-]`, "gu");

function heading({ kind, label, prompt, model, cache, policy = {} }: PlanStage): string {
  const name = label ?? prompt;
  const facts = [
    model,
    ...Object.entries(policy).map(([key, value]) => `${key} ${value}`),
    cache && `cache ${cache}`,
  ]
    .filter(Boolean)
    .join(", ");
  return [kind, name && `"${brief(name)}"`, facts && `(${brief(facts, 160)})`].filter(Boolean).join(" ");
}

function branchOf(stage: PlanStage): Branch {
  const leaves = (kind: string, texts: string[] = []) =>
    texts.map((text) => ({ text: `${kind}: ${brief(text, 90)}`, children: [] }));
  const tools = (stage.tools ?? []).map(({ name, effect, guards = [], requires, ensures }) => {
    const facts = [effect, ...guards].filter(Boolean).join(", ");
    return {
      text: `tool ${name}${facts && ` (${facts})`}`,
      children: [...leaves("require", requires), ...leaves("ensure", ensures)],
    };
  });
  const inner = stage.stages.map(branchOf).map((branch, at) => {
    const key = stage.routes?.[at - 1];
    return key === undefined ? branch : { ...branch, text: `${brief(key)} → ${branch.text}` };
  });
  return { text: heading(stage), children: [...tools, ...leaves("ensure", stage.ensures), ...inner] };
}

export function drawText(root: PlanStage): string {
  return drawTree(branchOf(root));
}

/** A flowchart: a box around each stage that holds others, and an arrow wherever a value is passed on. */
export function drawMermaid(root: PlanStage): string {
  let count = 0;
  // Entities keep a prompt's text from being read as Mermaid, Markdown or HTML.
  const text = (raw: string) => raw.replace(MARKUP(), (mark) => `#${mark.codePointAt(0)};`);

  function draw(stage: PlanStage): { id: string; lines: string[] } {
    const id = `s${count++}`;
    const tools = stage.tools?.map(({ name }) => name).join(", ");
    const label = [heading(stage), ...(tools ? [`tools: ${tools}`] : [])].map(text).join("<br>");
    if (stage.stages.length === 0) return { id, lines: [`${id}["${label}"]`] };
    const inner = stage.stages.map(draw);
    const arrows = stage.kind === "pipe" ? " --> " : stage.kind === "fallback" ? " -.->|fails| " : undefined;
    const lines = inner.flatMap((each) => each.lines);
    if (arrows && inner.length > 1) lines.push(inner.map((each) => each.id).join(arrows));
    for (const [at, key] of stage.routes?.entries() ?? [])
      lines.push(`${inner[0]?.id} -->|"${text(brief(key)) || " "}"| ${inner[at + 1]?.id}`);
    return { id, lines: [`subgraph ${id}["${label}"]`, ...lines.map((line) => `  ${line}`), "end"] };
  }
  return ["flowchart TB", ...draw(root).lines.map((line) => `  ${line}`)].join("\n");
}
