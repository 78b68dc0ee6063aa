// Posts requests straight to the page's script, which is quicker than Streamlit's way. See ../direct.py.
const refused = new Set(); // tokens that did not work, as after a restart of the server

// Returns the reply, or null if the request must go through Streamlit.
export async function postDirectly(page, token, request) {
  if (refused.has(token) || request.event.file) return null;
  try {
    const options = { method: "POST", headers: { "cht-reader": token }, body: JSON.stringify({ page, request }) };
    const response = await fetch(new URL("cht-request", location.href), options);
    if (response.ok) return await response.json();
    if (response.status === 413) return null;
  } catch {
    if (!navigator.onLine) return null;
  }
  refused.add(token);
  return null;
}
