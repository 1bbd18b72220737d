package main

import (
	"cmp"
	"fmt"
	"html"
	"io"
	"slices"
	"strconv"
	"strings"
)

const mib = 1 << 20

// saturated is the share of its core below which a proxy was waiting for
// something else, so that its rate understates it.
const saturated = 0.9

func printf(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// A figure picks one number from a sample.
type figure func(sample) float64

func rate(s sample) float64     { return s.rate }
func cpu(s sample) float64      { return s.cpu }
func p99(s sample) float64      { return s.p99 }
func resident(s sample) float64 { return s.resident }
func busy(s sample) float64     { return s.rate * s.cpu / 1e6 }

func (r *row) median(of figure) float64 {
	values := make([]float64, len(r.samples))
	for i, s := range r.samples {
		values[i] = of(s)
	}
	return median(values)
}

func (r *row) mean(of figure) (mean float64) {
	for _, s := range r.samples {
		mean += of(s) / float64(len(r.samples))
	}
	return mean
}

// ratios compares r with base within each round.
func (r *row) ratios(base *row, of figure) []float64 {
	values := make([]float64, len(r.samples))
	for i, s := range r.samples {
		values[i] = of(s) / of(base.samples[i])
	}
	return values
}

// writeTable reports rows as ratios to the first.
func writeTable(w io.Writer, title string, rows []*row) {
	printf(w, "\n### %s\n\n", title)
	printf(w, "| | Requests/s | Range of rounds | CPU per request | p99 | Memory | Core used |\n")
	printf(w, "| --- | ---: | ---: | ---: | ---: | ---: | ---: |\n")
	starved := false
	for _, r := range rows {
		base := cmp.Or(r.base, rows[0])
		ratio := func(of figure) float64 { return median(r.ratios(base, of)) }
		rates, mark := r.ratios(base, rate), ""
		if r.median(busy) < saturated || r.base != nil && base.median(busy) < saturated {
			starved, mark = true, " †"
		}
		printf(w, "| %s | **%.2fx** (%.0f) | %.2f–%.2f | %.2fx (%.1f µs) | %.2fx (%.1f ms) | %.2fx (%.0f MiB) | %.0f%%%s |\n",
			r.label, ratio(rate), r.median(rate), slices.Min(rates), slices.Max(rates), ratio(cpu), r.median(cpu),
			ratio(p99), r.median(p99)/1000, ratio(resident), r.median(resident)/mib, r.median(busy)*100, mark)
	}
	if starved {
		printf(w, "\n† The proxy did not fill its core, so the load or the machine set the rate. Compare CPU per request.\n")
	}
}

// chart draws each row's rate as a ratio to the first, fastest on top. It has
// its own background, so it reads on light and dark pages.
func chart(rows []*row) string {
	const width, left, span, top, step = 820, 300, 440, 64, 28
	type bar struct {
		*row
		ratio float64
	}
	bars := make([]bar, len(rows))
	for i, r := range rows {
		bars[i] = bar{r, median(r.ratios(rows[0], rate))}
	}
	slices.SortStableFunc(bars, func(a, b bar) int { return cmp.Compare(b.ratio, a.ratio) })
	scale, bottom := span/bars[0].ratio, top+step*len(bars)

	var svg strings.Builder
	title := "Requests a second on one core, relative to " + html.EscapeString(rows[0].label)
	printf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" role="img" font-family="system-ui, sans-serif" font-size="13" fill="#1f2328">`+"\n", width, bottom+36)
	printf(&svg, `<title>%s</title>`+"\n"+`<rect width="100%%" height="100%%" rx="6" fill="#fff"/>`+"\n", title)
	printf(&svg, `<text x="20" y="34" font-size="16" font-weight="600">%s</text>`+"\n", title)
	printf(&svg, `<path d="M%.1f %dV%d" stroke="#d0d7de"/>`+"\n", left+scale, top-6, bottom)
	starved := false
	for i, b := range bars {
		y, colour, mark := top+i*step, "#8c959f", ""
		if b.ours {
			colour = "#0969da"
		}
		if b.median(busy) < saturated {
			starved, mark = true, " †"
		}
		printf(&svg, `<text x="%d" y="%d" text-anchor="end">%s</text>`, left-10, y+14, html.EscapeString(b.label))
		printf(&svg, `<rect x="%d" y="%d" width="%.1f" height="20" fill="%s"/>`, left, y, b.ratio*scale, colour)
		printf(&svg, `<text x="%.1f" y="%d">%.2fx%s</text>`+"\n", left+b.ratio*scale+6, y+14, b.ratio, mark)
	}
	if starved {
		printf(&svg, `<text x="20" y="%d" font-size="12">† Did not fill its core, so it can go faster than shown.</text>`+"\n", bottom+20)
	}
	return svg.String() + "</svg>\n"
}

// sprintCount writes 1000000 as 1,000,000.
func sprintCount(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", sprintCount(n/1000), n%1000)
}
