// Builds the page's own elements. Text only ever goes in as text.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the file is incomplete, and lacks "${id}"`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @type {(count: number, what: string) => string} */
export const counted = (count, what) => `${count.toLocaleString("en")} ${what}${count === 1 ? "" : "s"}`;

/**
 * An entry of a list, with a swatch, a text and a remark.
 * @param {number | null} color
 * @param {string} text
 * @param {string} remark
 * @param {() => void} choose
 * @returns {HTMLLIElement}
 */
export function entry(color, text, remark, choose) {
  const swatch = element("i");
  swatch.className = "swatch";
  if (color !== null) swatch.style.background = `rgb(${color & 255} ${(color >> 8) & 255} ${color >> 16})`;
  const button = element("button", swatch, element("span", text || "(no label)"), element("small", remark));
  button.title = text;
  button.addEventListener("click", choose);
  return element("li", button);
}
