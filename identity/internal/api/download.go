package api

import (
	"mime"
	"net/http"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
)

// Attachment makes the reply a file to save.
func (c *Call) Attachment(name, contentType string) {
	c.Writer.Header().Set("Content-Type", contentType)
	c.Writer.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
}

// Abort breaks off a reply that has begun, so that the part sent cannot pass for the
// whole. It does not return.
func (c *Call) Abort(err error) {
	if c.Request.Context().Err() == nil {
		c.Log.Error("reply_broken_off", zap.String("path", c.Request.URL.Path), cloudflare.RayField(c.Request), zap.Error(err))
	}
	panic(http.ErrAbortHandler)
}
