// Small helpers. Text reaches the page as text, except for the product's own pages in `showPage`.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export const button = (label, onclick, className = "") => element("button", { type: "button", onclick, className }, label);

// The product escapes all that a user wrote. Should that ever fail, the site's policy runs no inline script.
export function showPage(holder, page) {
  const article = new DOMParser().parseFromString(page, "text/html").querySelector("article");
  for (const part of article.querySelectorAll("#playground, script")) part.remove();
  holder.replaceChildren(article);
}

export function notify(words, ...more) {
  const notice = byId("notice");
  notice.replaceChildren(element("p", {}, words), ...more, button("Close", () => notice.replaceChildren(), "quiet"));
}

// For what needs no answer.
export function mention(words) {
  notify(words);
  const { firstChild } = byId("notice");
  setTimeout(() => firstChild.parentNode?.replaceChildren(), 6000);
}

export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
