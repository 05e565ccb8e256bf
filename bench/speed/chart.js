/** An SVG of horizontal bars, fastest first. Each bar is `{ label, ours, speed, note }`, with JSON's speed as 1. */
export function chart(bars, subtitle) {
  const sorted = bars.toSorted((a, b) => b.speed - a.speed);
  const height = 80 + bars.length * 24;
  const marks = sorted.map(({ label, ours, speed, note }, index) => {
    const y = 68 + index * 24;
    const width = Math.round((speed / sorted[0].speed) * 380);
    return `<text x="150" y="${y + 13}" text-anchor="end">${label}</text><rect x="160" y="${y}" width="${width}" height="17" rx="2" fill="${ours ? '#0969da' : '#afb8c1'}"/><text x="${166 + width}" y="${y + 13}">${speed.toFixed(1)}×${note}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 ${height}" width="720" font-family="sans-serif" font-size="13" fill="#1f2328" role="img">
<title>Speed relative to JSON</title><rect width="720" height="${height}" fill="#fff"/>
<text x="20" y="28" font-size="17" font-weight="bold">Speed relative to JSON (longer is faster; this package in blue)</text>
<text x="20" y="49" fill="#59636e">${subtitle}</text>
${marks.join('\n')}
</svg>
`;
}
