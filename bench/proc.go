package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"
)

// clockTick is the unit of CPU time in /proc, fixed by Linux's ABI.
const clockTick = 10 * time.Millisecond

// procField returns the value on the first "name: value" line of a file.
func procField(path, name string) (string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return "", fmt.Errorf("%w (the benchmark runs on Linux only)", err)
	}
	for line := range strings.Lines(string(text)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value), nil
		}
	}
	return "", fmt.Errorf("%s has no %s", path, name)
}

// allowedCPUs lists the cores that this process may use.
func allowedCPUs() ([]string, error) {
	list, err := procField("/proc/self/status", "Cpus_allowed_list")
	if err != nil {
		return nil, err
	}
	var cpus []string
	for span := range strings.SplitSeq(list, ",") {
		var first, last int
		if n, err := fmt.Sscanf(span, "%d-%d", &first, &last); n == 0 {
			return nil, fmt.Errorf("reading the list of cores %q: %w", list, err)
		}
		for cpu := first; cpu <= max(first, last); cpu++ {
			cpus = append(cpus, strconv.Itoa(cpu))
		}
	}
	return cpus, nil
}

// usage is what a process has consumed.
type usage struct {
	cpu            time.Duration // user and system, all threads
	resident, peak float64       // bytes
}

func usageOf(pid int) (usage, error) {
	dir := "/proc/" + strconv.Itoa(pid)
	stat, err := os.ReadFile(dir + "/stat")
	if err != nil {
		return usage{}, err
	}
	var u usage
	// The command's name, in brackets, may hold spaces.
	fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))
	for _, field := range fields[11:13] {
		ticks, err := strconv.Atoi(field)
		if err != nil {
			return usage{}, err
		}
		u.cpu += time.Duration(ticks) * clockTick
	}
	for name, bytes := range map[string]*float64{"VmRSS": &u.resident, "VmHWM": &u.peak} {
		value, err := procField(dir+"/status", name)
		if err != nil {
			return usage{}, err
		}
		kib, err := strconv.ParseFloat(strings.TrimSuffix(value, " kB"), 64)
		if err != nil {
			return usage{}, err
		}
		*bytes = kib * 1024
	}
	return u, nil
}
