package command

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// IsTerminal reports whether a person is at the other end of a file.
func IsTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) } //nolint:gosec,nolintlint // descriptors are small

// Progress is a bar on standard error, if that is a terminal.
type Progress struct {
	hidden bool

	mu   sync.Mutex
	step string
	bar  *progressbar.ProgressBar
}

// NewProgress draws nothing until there is progress to show.
func NewProgress() *Progress { return &Progress{hidden: !IsTerminal(os.Stderr)} }

// Show says how far a step has come. A new step replaces the last one's bar.
func (p *Progress) Show(step string, done, total int64) { p.show(step, done, total, false) }

func (p *Progress) show(step string, done, total int64, inBytes bool) {
	if p.hidden {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if step != p.step {
		if p.bar != nil {
			_ = p.bar.Clear() // a bar that cannot be drawn stops no work
		}
		p.step, p.bar = step, progressbar.NewOptions64(total,
			progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(step), progressbar.OptionSetWidth(20),
			progressbar.OptionShowCount(), progressbar.OptionShowBytes(inBytes), progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetRenderBlankState(true))
	}
	_ = p.bar.Set64(done)
}

// Clear makes room for other output. The bar comes back with the next progress.
func (p *Progress) Clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

// Reading shows how much of a file has been read.
func (p *Progress) Reading(file *os.File) io.Reader {
	counted := &countedFile{file: file, progress: p, size: -1}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		counted.size = info.Size()
	}
	return counted
}

type countedFile struct {
	file       *os.File
	progress   *Progress
	read, size int64
}

func (c *countedFile) Read(into []byte) (int, error) {
	n, err := c.file.Read(into)
	c.read += int64(n)
	c.progress.show("Reading", c.read, c.size, true)
	return n, err
}
