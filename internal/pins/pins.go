// Package pins holds dependency versions in go.mod until their users exist.
package pins

import (
	_ "github.com/aws/aws-sdk-go-v2/config"
	_ "github.com/aws/aws-sdk-go-v2/service/kms"
	_ "github.com/coder/websocket"
	_ "github.com/go-rod/rod"
	_ "github.com/go-webauthn/webauthn/webauthn"
	_ "github.com/golang-jwt/jwt/v5"
	_ "github.com/jackc/pgx/v5/pgxpool"
	_ "github.com/jackc/pgx/v5/stdlib"
	_ "github.com/pressly/goose/v3"
	_ "github.com/redis/go-redis/v9"
	_ "github.com/riverqueue/river"
	_ "github.com/riverqueue/river/riverdriver/riverpgxv5"
	_ "github.com/riverqueue/river/rivermigrate"
	_ "github.com/stripe/stripe-go/v85/webhook"
	_ "github.com/wneessen/go-mail"
	_ "pgregory.net/rapid"
	_ "github.com/MicahParks/keyfunc/v3"
	_ "github.com/hashicorp/hcl/v2/hclwrite"
	_ "github.com/rogpeppe/go-internal/testscript"
	_ "github.com/caddyserver/xcaddy"
	_ "github.com/ulikunitz/xz"
)
