// What the build has written into the page, and the addresses that follow from it.
export const setup = JSON.parse(document.getElementById("setup").textContent);
export const lang = document.documentElement.lang; // the page has chosen it already
export const root = new URL(setup.root, location.href);
export const folders = Object.fromEntries(Object.entries(setup.folders).map(([name, path]) => [name, new URL(path, root).href]));

// Returns the name of the page that an address leads to, or null.
export function pageAt({ origin, pathname }) {
  const name = pathname.slice(root.pathname.length).replace(/\/?(index\.html)?$/, "");
  return origin === root.origin && pathname.startsWith(root.pathname) && Object.hasOwn(setup.titles, name) ? name : null;
}

// Python writes links as if all pages stood side by side. Here each is a folder.
export function link(href) {
  if (href.startsWith("#")) return href;
  const address = new URL(href, root);
  const page = pageAt(address);
  if (page) address.pathname = `${root.pathname}${page}/`;
  return address.href;
}
