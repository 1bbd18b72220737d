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
		"-traffic quic":           `"quic"`,
		"-assertions none":        `"none"`,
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

func TestOnlyACleanRunOfH2loadCounts(t *testing.T) {
	const (
		summary = "Application protocol: h2\nrequests: 2 total, 0 errored, 0 timeout\ntraffic: 1KB (999) total, 4B (4) data\n"
		logged  = "1\t200\t700\n2\t200\t900\n"
	)
	read := func(summary, logged string) (sample, error) {
		res, err := readH2load(summary, logged, &row{status: 200, traffic: traffic{http2: true}}, time.Second)
		if err != nil {
			return sample{}, err
		}
		return res.sample(time.Millisecond)
	}
	if got, err := read(summary, logged); got != (sample{rate: 2, cpu: 500, p99: 900}) || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
	for good, bad := range map[string]string{"h2\n": "http/1.1\n", "0 errored": "1 errored", "(4)": "(3)", "2\t200": "2\t302", logged: ""} {
		if _, err := read(strings.Replace(summary, good, bad, 1), strings.Replace(logged, good, bad, 1)); err == nil {
			t.Errorf("%q in place of %q was accepted", bad, good)
		}
	}
}

func TestOnlyACleanRunOfWrkCounts(t *testing.T) {
	readResult := func(text string, cpu time.Duration) (sample, error) {
		res, err := readWrk(text)
		if err != nil {
			return sample{}, err
		}
		return res.sample(cpu)
	}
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
