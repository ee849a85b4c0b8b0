import { api } from "./api.js";
import { byId, html, show } from "./dom.js";
import { address } from "./forecast.js";
import { notice } from "./widgets.js";

const keptMs = 60_000;

/** @type {BookKey | undefined} */
let book;

/** A plain link cannot carry the token, so the file is fetched, and then saved from memory. @param {BookKey} key */
async function save(key) {
  const href = URL.createObjectURL(await api.historyCsv(key));
  html("a", { href, download: `streamrisk-${key.universe}-${key.book}.csv`.replace(/[^\p{L}\p{N}.]+/gu, "-") }).click();
  setTimeout(() => URL.revokeObjectURL(href), keptMs);
}

export function connectDownload() {
  byId("download").addEventListener("click", event => {
    event.preventDefault();
    show("download-problem");
    if (book) save(book).catch(error => show("download-problem", notice("bad", `The download failed. ${error.message}`)));
  });
}

/** @param {BookKey} key */
export function aimDownload(key) {
  if (book && address(book) !== address(key)) show("download-problem");
  book = key;
  byId("download").setAttribute("href", `api/history.csv?${address(key)}`);
}
