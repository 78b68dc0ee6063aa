// What the kit needs of its host, which replaces these as it loads the kit.
export const host = {
  css: "",
  ownSettings: ["embed", "present", "lang"], // they stay in the address, and are no page's
  resends: true, // a request may get lost on its way
  link: (href) => href, // where one of Python's relative links leads
  openPageInAddress: () => location.reload(),
  publicAddress: (address) => address.href,
  tellFrame(address) {}, // in a frame, the address bar belongs to the page around it
  cartesianPlotly: "plotly.min.js", // the script that draws in two dimensions
  whenWanted: async (figure) => {}, // Plotly is large, so a figure that is out of sight may have to wait
  frameGap: () => 0, // milliseconds between a player's paintings, while the processor is needed for more
};
