// The browser's uses of what Streamlit does not document are all here. See ../private.py.

// Streamlit's own frame makes way for ours.
const STREAMLIT_CSS = `
[data-testid="stMainBlockContainer"] { padding: 0 !important; max-width: none !important; }
[data-testid="stHeader"] { background: none !important; height: 46px !important; min-height: 0 !important; }
[data-testid="stHeader"], [data-testid="stHeader"] div { pointer-events: none !important; }
[data-testid="stMainMenu"] { pointer-events: auto; position: absolute; right: clamp(2px, 2vw - 6px, 18px); }
.cht:not(.embedded) { --corner: clamp(34px, 3.5vw + 23px, 62px); }
[data-testid="stHeader"]:has(:focus-visible) { translate: none !important; }
[data-testid="stStatusWidget"], [data-testid="stSidebar"] { display: none !important; }
[data-stale="true"] { opacity: 1 !important; }
`;

// Streamlit's menu lies outside what scrolls, so it would stay behind and cover the page.
function scrollMenuWithPage() {
  const follow = ({ target }) => {
    const header = target.dataset?.testid === "stMain" && document.querySelector('[data-testid="stHeader"]');
    if (header) header.style.translate = `0 ${-Math.min(target.scrollTop, header.offsetHeight)}px`;
  };
  addEventListener("scroll", follow, { capture: true, passive: true });
}

export const isStreamlitDark = (root) => getComputedStyle(root.closest(".stApp")).colorScheme.includes("dark");

// Source Sans draws ϑ like a 9, so that letter comes from the font of Streamlit's KaTeX instead.
// The bold one would close up into a blot at the size of a label.
function useCurlyTheta() {
  const isMaths = ({ style }) => style?.fontFamily.includes("KaTeX_Math") && style.fontWeight === "400";
  const sheets = [...document.styleSheets].filter(({ href }) => href?.startsWith(location.origin));
  const rule = sheets.flatMap((sheet) => [...sheet.cssRules]).find(isMaths);
  if (!rule) return;
  const source = new URL(rule.style.getPropertyValue("src").match(/url\("(.*?)"\)/)[1], rule.parentStyleSheet.href);
  const face = new FontFace("Source Sans", `url("${source}")`, { unicodeRange: "U+3D1", weight: "100 900", sizeAdjust: "104%" });
  document.fonts.add(face);
}

export function prepareStreamlit() {
  useCurlyTheta();
  scrollMenuWithPage();
}

export const host = {
  css: STREAMLIT_CSS,
  ownSettings: ["embed", "embed_options", "present", "lang"],
  // Streamlit opens whichever page the address names when the history moves. Its own st.switch_page would add
  // two entries, and so break the Back button.
  openPageInAddress: () => dispatchEvent(new PopStateEvent("popstate")),
  // Streamlit's own hosting serves the app in a frame under /~/+, which is no part of its public address.
  publicAddress: (address) => address.href.replace("/~/+/", "/"),
  // Streamlit's hosts follow these two messages.
  tellFrame({ search, hash }) {
    const messages = [{ type: "SET_QUERY_PARAM", queryParams: search }, { type: "UPDATE_HASH", hash }];
    for (const message of messages) window.parent.postMessage({ stCommVersion: 1, ...message }, "*");
  },
};
