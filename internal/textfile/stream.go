package textfile

import (
	"bufio"
	"encoding/binary"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// NewReader is for text of any length. It turns UTF-16 into UTF-8, and every line end
// into \n. The caller drops byte-order marks, and deals with bytes that are not UTF-8.
func NewReader(r io.Reader) io.Reader {
	buffered := bufio.NewReaderSize(r, 64<<10)
	start, _ := buffered.Peek(2) // Read meets the same error
	r = buffered
	if order := utf16Order(start); order != nil {
		endianness := unicode.BigEndian
		if order == binary.LittleEndian {
			endianness = unicode.LittleEndian
		}
		r = transform.NewReader(r, unicode.UTF16(endianness, unicode.IgnoreBOM).NewDecoder())
	}
	return &lineEnds{from: r}
}

type lineEnds struct {
	from    io.Reader
	afterCR bool
}

func (l *lineEnds) Read(p []byte) (int, error) {
	n, err := l.from.Read(p)
	kept := 0
	for _, b := range p[:n] {
		again := b == '\n' && l.afterCR
		if l.afterCR = b == '\r'; l.afterCR {
			b = '\n'
		}
		if !again {
			p[kept] = b
			kept++
		}
	}
	return kept, err
}
