import { unescapeText } from "./xml.js";

/** Collects the text of a string, which may come in runs of different fonts and with hints on how to say it. */
export class RichText {
  private text = "";
  private isInText = false;
  private isInHint = false;

  open(name: string): void {
    if (name === "rPh") this.isInHint = true;
    else if (name === "t") this.isInText = !this.isInHint;
  }

  close(name: string): void {
    if (name === "rPh") this.isInHint = false;
    else if (name === "t") this.isInText = false;
  }

  add(text: string): void {
    if (this.isInText) this.text += text;
  }

  /** Gives the text, and starts the next. */
  take(): string {
    const { text } = this;
    this.text = "";
    return unescapeText(text);
  }
}
