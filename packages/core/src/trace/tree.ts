/** A line of a drawn tree, with those under it. */
export interface Branch {
  text: string;
  children: Branch[];
}

export function drawTree({ text, children }: Branch): string {
  const drawn = children.map((child, index) => {
    const [first, rest] = index === children.length - 1 ? ["└─ ", "   "] : ["├─ ", "│  "];
    return first + drawTree(child).replaceAll("\n", `\n${rest}`);
  });
  return [text, ...drawn].join("\n");
}
