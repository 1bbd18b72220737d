package main

import (
	"encoding/xml"
	"io"
	"strings"
	"testing"
	"time"
)

func TestBadFlagsAreNamed(t *testing.T) {
	for args, want := range map[string]string{
		"-scenarios compare,nope": `"nope"`,
		"-targets envoy":          `"envoy"`,
		"-customers 100,10":       "ascending",
		"-customers many":         `"many"`,
		"-duration 1500ms":        "whole number",
		"-rounds 0":               "positive",
		"-addresses 20000000":     "the most",
		"compare":                 "-scenarios",
	} {
		if _, err := parse(strings.Fields(args), io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %s", args, err, want)
		}
	}
}

func TestOnlyACleanRunCounts(t *testing.T) {
	got, err := readResult(`Requests/sec: 1
RESULT {"requests":1000,"micros":2000000,"p99":900,"wrong":0,"status":0,"broken":0}
`, time.Second)
	if want := (sample{rate: 500, cpu: 1000, p99: 900}); got != want || err != nil {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
	for _, text := range []string{
		`RESULT {"requests":1000,"micros":1,"wrong":1,"status":302}`,
		`RESULT {"requests":1000,"micros":1,"broken":1}`,
		`RESULT {"requests":0,"micros":1}`,
		"unable to connect",
	} {
		if _, err := readResult(text, time.Second); err == nil {
			t.Errorf("%s was accepted", text)
		}
	}
}

func TestRatiosAreTakenWithinARound(t *testing.T) {
	rowOf := func(label string, rates ...float64) *row {
		r := &row{label: label}
		for _, rate := range rates {
			r.samples = append(r.samples, sample{rate: rate, cpu: 1e6 / rate, p99: 1000, resident: mib})
		}
		return r
	}
	// The ratio of the medians would be 3.
	rows := []*row{rowOf("base", 100, 200, 400), rowOf("a <b> & c", 200, 600, 800)}
	var table strings.Builder
	writeTable(&table, "title", rows)
	if want := "**2.00x** (600) | 2.00–3.00 | 0.50x"; !strings.Contains(table.String(), want) || strings.Contains(table.String(), "†") {
		t.Errorf("want %s and no mark in\n%s", want, &table)
	}

	var svg struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(chart(rows)), &svg); err != nil {
		t.Fatal(err)
	}
	if got, want := strings.Join(svg.Texts[1:], "|"), "a <b> & c|2.00x|base|1.00x"; got != want {
		t.Errorf("the chart reads %s, want %s", got, want)
	}
}
