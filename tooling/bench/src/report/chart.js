import { againstFastest, times } from "./figures.js";

const width = 720;
const plot = { left: 230, right: 570, top: 62 };
const lineHeight = 19;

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
`;

/** An SVG with a bar for each measured case that has a rival: our speed over the fastest rival's. */
export function chart(sections) {
  const lines = sections.flatMap(({ title, cases }) => {
    const bars = cases
      .map(({ label, result }) => ({ label, ...againstFastest(result) }))
      .filter(({ peer }) => peer);
    return bars.length > 0 ? [{ title }, ...bars] : [];
  });
  const powers = lines.filter(({ peer }) => peer).map(({ ratio }) => Math.log2(ratio));
  const low = Math.floor(Math.min(-1, ...powers));
  const high = Math.ceil(Math.max(1, ...powers));
  const x = (ratio) =>
    Math.round(plot.left + ((Math.log2(ratio) - low) / (high - low)) * (plot.right - plot.left));
  const bottom = plot.top + lines.length * lineHeight;
  const ticks = Array.from({ length: high - low + 1 }, (_, i) => 2 ** (low + i));
  const heading = "procflow's speed as a multiple of the fastest peer's (log scale)";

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

function draw({ title, label, ratio, peer }, top, x) {
  if (title) return [text(16, top + 14, title, "title")];
  const [from, to] = [x(Math.min(1, ratio)), x(Math.max(1, ratio))];
  return [
    text(28, top + 14, label),
    `<rect class="${ratio < 1 ? "behind" : "ahead"}" x="${from}" y="${top + 3}" width="${Math.max(1, to - from)}" height="13"/>`,
    text(plot.right + 12, top + 14, `${times(ratio)} ${peer}`),
  ];
}

function text(x, y, content, kind) {
  const escaped = content.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text${kind ? ` class="${kind}"` : ""} x="${x}" y="${y}">${escaped}</text>`;
}
