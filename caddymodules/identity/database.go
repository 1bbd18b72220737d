package identity

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/caddyserver/caddy/v2"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/postgres"
)

// nodes holds one node for each database. A reload starts the new config before it
// stops the old, so the pool and the session cache pass from one to the other.
var nodes = caddy.NewUsagePool()

// database is a URL, or else the directory of an embedded server, and a schema in it.
type database struct{ url, dir, schema string }

func (a *App) resolveDatabase() (db database, err error) {
	if a.Schema != "" {
		if db.schema, err = directive.Resolve("schema", a.Schema); err != nil {
			return db, err
		}
	}
	switch {
	case (a.Database == "") == (a.EmbeddedDir == ""):
		return db, errors.New("database: give either a URL, as {env.DATABASE_URL}, or embedded DIR")
	case a.EmbeddedDir != "":
		if db.dir, err = directive.Resolve("database embedded", a.EmbeddedDir); err == nil {
			db.dir, err = filepath.Abs(db.dir)
		}
		return db, err
	}
	if db.url, err = directive.Secret("database", a.Database); err != nil {
		return db, err
	}
	return db, identity.CheckDatabaseURL(db.url)
}

type node struct {
	*identity.Node
	embedded *postgres.Server
}

// start opens the database for a server, which must own an embedded one.
func (db database) start(log *zap.Logger) (*node, error) {
	return db.open(context.Background(), log, postgres.Start)
}

func (db database) open(ctx context.Context, log *zap.Logger, embed func(context.Context, string) (*postgres.Server, error)) (n *node, err error) {
	n = new(node)
	if db.dir != "" {
		if n.embedded, err = embed(ctx, db.dir); err != nil {
			return nil, fmt.Errorf("database embedded: %w", err)
		}
		db.url = n.embedded.URL()
	}
	if n.Node, err = identity.OpenNodeInSchema(db.url, db.schema, log); err != nil {
		return nil, errors.Join(err, n.Destruct())
	}
	return n, nil
}

// Destruct implements caddy.Destructor.
func (n *node) Destruct() error {
	if n.Node != nil {
		n.Close()
	}
	if n.embedded != nil {
		return n.embedded.Stop()
	}
	return nil
}
