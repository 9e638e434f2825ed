import type { Measured } from "../cases/case.js";
import { describeRange, type Range, rangesOf } from "./ranges.js";

const leastWidth = 760;
const plot = { left: 250, right: 490, top: 62 };
/** Enough for the widest of the usual system fonts, on average. */
const characterWidth = 7.2;
const lineHeight = 20;

// It has a background of its own, as a site's theme switch does not reach into an image.
const style = `
  svg { font: 13px system-ui, sans-serif; --back: #fff; --ink: #1f2328; --grid: #d8dce1; --ahead: #1a6fd0; --behind: #c4500a }
  @media (prefers-color-scheme: dark) {
    svg { --back: #1b1b1f; --ink: #e3e5e8; --grid: #3c3f46; --ahead: #62a8f8; --behind: #f59a56 }
  }
  text { fill: var(--ink) }
  .title { font-weight: 600 }
  .tick { text-anchor: middle }
  .back { fill: var(--back) }
  .grid { stroke: var(--grid) }
  .even { stroke: var(--ink) }
  .ahead { fill: var(--ahead) }
  .behind { fill: var(--behind) }
  .spread { opacity: 0.4 }
`;

/** An SVG with a bar for each job that has a rival: solid to its lowest ratio, and pale to its highest. */
export function chart(sections: Measured[]): string {
  const lines = sections.flatMap((section) => {
    const { all } = rangesOf(section);
    return all ? [{ title: section.title, ...all }] : [];
  });
  const powers = lines.flatMap(({ least, most }) => [Math.log2(least), Math.log2(most)]);
  const low = Math.floor(Math.min(-1, ...powers));
  const high = Math.ceil(Math.max(1, ...powers));
  const x = (ratio: number) =>
    Math.round(plot.left + ((Math.log2(ratio) - low) / (high - low)) * (plot.right - plot.left));
  const bottom = plot.top + lines.length * lineHeight;
  const longest = Math.max(0, ...lines.map((line) => figuresOf(line).length));
  const width = Math.max(leastWidth, Math.ceil(plot.right + 12 + longest * characterWidth));
  const ticks = Array.from({ length: high - low + 1 }, (_, i) => 2 ** (low + i));
  const heading =
    "procflow's speed as a multiple of the fastest peer's, from the worst input to the best (log scale)";

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${width}" height="${bottom + 16}" viewBox="0 0 ${width} ${bottom + 16}">`,
    `<title>${heading}</title>`,
    `<style>${style}</style>`,
    '<rect class="back" width="100%" height="100%" rx="8"/>',
    text(16, 26, heading, "title"),
    ...ticks.flatMap((ratio) => [
      `<path class="${ratio === 1 ? "even" : "grid"}" d="M${x(ratio)} ${plot.top}V${bottom}"/>`,
      text(x(ratio), plot.top - 8, ratio < 1 ? `1/${1 / ratio}` : `${ratio}×`, "tick"),
    ]),
    ...lines.flatMap((line, i) => draw(line, plot.top + i * lineHeight, x)),
    "</svg>\n",
  ].join("\n");
}

function draw(line: Range & { title: string }, top: number, x: (ratio: number) => number): string[] {
  const bar = (kind: string, from: number, to: number) =>
    from < to
      ? [
          `<rect class="${kind}" x="${x(from)}" y="${top + 3}" width="${Math.max(1, x(to) - x(from))}" height="14"/>`,
        ]
      : [];
  return [
    text(16, top + 15, line.title.replaceAll("`", "")),
    ...bar("ahead", 1, line.least),
    ...bar("ahead spread", Math.max(1, line.least), line.most),
    ...bar("behind", line.least, 1),
    text(plot.right + 12, top + 15, figuresOf(line)),
  ];
}

function figuresOf(range: Range): string {
  return `${describeRange(range)} ${range.peers.join(", ")}`;
}

function text(x: number, y: number, content: string, kind?: string): string {
  const escaped = content.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text${kind ? ` class="${kind}"` : ""} x="${x}" y="${y}">${escaped}</text>`;
}
