// Measures and draws the rows of a label.

const LEADING = 1.14;
const LINE_HEIGHT = 1.25;
const LETTER_SPACING = 0.1;
const SLANT = 0.25;
const MOST_MEASURED = 20_000;
/** Spacing would tear apart the letters of Arabic, of the scripts of India, and of their neighbours in Unicode. */
const JOINED_SCRIPTS = /[\u0600-\u1dff]/u;

export class Typesetter {
  #context;
  #longest;
  /** @type {Map<string, number>} */
  #widths = new Map();

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} longest The most letters in a row.
   */
  constructor(context, longest) {
    this.#context = context;
    this.#longest = longest;
  }

  /** Sets the type of a row, and returns its text as it shows. @type {(row: Row) => string} */
  #set([text, size, isStrong, style]) {
    this.#context.font = `${isStrong ? 600 : 500} ${size}px Inter, sans-serif`;
    this.#context.letterSpacing = `${style === "spaced" && !JOINED_SCRIPTS.test(text) ? LETTER_SPACING * size : 0}px`;
    const letters = [...text.slice(0, 2 * this.#longest + 2)];
    return letters.length > this.#longest ? `${letters.slice(0, this.#longest - 1).join("")}…` : text;
  }

  /** @type {(row: Row) => number} */
  #widthOf(row) {
    const key = row.join();
    if (this.#widths.size > MOST_MEASURED) this.#widths.clear();
    const width = this.#widths.get(key) ?? this.#context.measureText(this.#set(row)).width;
    this.#widths.set(key, width);
    return width;
  }

  /** @type {(rows: Row[]) => [number, number]} */
  sizeOf(rows) {
    const height = (rows.length - 1) * Math.round(LEADING * rows[0][1]) + LINE_HEIGHT * rows[rows.length - 1][1];
    return [Math.max(...rows.map((row) => this.#widthOf(row))), height];
  }

  /** Breaks a text into plain rows that are short enough to show whole. @type {(text: string, size: number) => Row[]} */
  wrapped(text, size) {
    const rows = text.match(new RegExp(`\\S.{0,${this.#longest - 2}}(?=\\s|$)|\\S{1,${this.#longest}}`, "gu")) ?? [];
    return rows.map((row) => [row, size, false, "upright"]);
  }

  /** @type {(rows: Row[], box: import("./occupancy.js").Box, color: string, halo: string | null) => void} */
  draw(rows, [left, top, width], color, halo) {
    const context = this.#context;
    const opacity = context.globalAlpha;
    context.fillStyle = color;
    context.strokeStyle = halo ?? color;
    for (const isHalo of halo ? [true, false] : [false]) {
      context.globalAlpha = isHalo ? 0.85 * opacity : opacity;
      rows.forEach((row, place) => {
        const [x, y] = [
          left + (width - this.#widthOf(row)) / 2,
          top + place * Math.round(LEADING * rows[0][1]) + row[1],
        ];
        context.save();
        context.transform(1, 0, row[3] === "oblique" ? -SLANT : 0, 1, x, y);
        context.lineWidth = 1.4 + 0.15 * row[1];
        context[isHalo ? "strokeText" : "fillText"](this.#set(row), 0, 0);
        context.restore();
      });
    }
  }
}
