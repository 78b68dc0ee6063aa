// Streamlit calls `show` with each reply. This hands it to the kit, and carries requests back.
import { postDirectly } from "./direct.js";
import { host, isStreamlitDark, prepareStreamlit } from "./private.js";

let styles;

export async function show({ data, parentElement, setStateValue }, kit) {
  const { view } = data;
  if (!styles) {
    // For an address that names no page, Streamlit shows the home page.
    history.replaceState(history.state, "", (view.page || "./") + location.search + location.hash);
    prepareStreamlit();
    styles = kit.load(data.folders, host);
  }
  kit.keepLook(view);
  await styles;
  if (!parentElement.isConnected) return; // the reader has left for another page meanwhile
  // Streamlit calls this for every reply, so the state lives on the element.
  if (parentElement.context?.page !== view.page) {
    parentElement.context?.root.remove();
    parentElement.context = kit.mount(parentElement, view);
    // Streamlit reads single letters as shortcuts: R runs the page again.
    parentElement.context.root.addEventListener("keydown", (event) => event.stopPropagation());
  }
  const { context } = parentElement;
  context.channel.post = async (request) => {
    const reply = await postDirectly(context.page, view.token, request);
    if (!context.root.isConnected) return;
    if (!reply) return setStateValue("request", request);
    context.isDirect = true;
    if (context.channel.awaits(reply)) kit.update(context, reply);
  };
  // Streamlit repeats its last reply when the theme changes, and direct replies may have overtaken that.
  kit.showTheme(context, isStreamlitDark(context.root));
  if (!context.isDirect || context.channel.awaits(view)) kit.update(context, view);
}
