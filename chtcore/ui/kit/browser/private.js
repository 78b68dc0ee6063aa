// The kit's uses of what Plotly does not document are here.

// A plot's two axes in pixels of its element, or null if it has none.
export function axesOf(plot) {
  const { xaxis, yaxis } = plot._fullLayout ?? {};
  if (!xaxis?._length || !plot.layout.xaxis) return null;
  return [xaxis, yaxis].map((axis) => ({
    start: axis._offset,
    length: axis._length,
    range: axis.range,
    ticks: axis.tickvals ?? [],
    toPixel: (value) => axis._offset + axis.d2p(value),
    fromPixel: (pixel) => axis.p2l(pixel - axis._offset),
  }));
}
