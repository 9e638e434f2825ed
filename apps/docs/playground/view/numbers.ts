const threeDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

export function formatSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${threeDigits.format(bytes / 1000 ** power)} ${["B", "kB", "MB", "GB"][power]}`;
}

export function formatCount(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
