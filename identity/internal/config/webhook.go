package config

// Webhook is an endpoint that is told of changes to customers.
type Webhook struct {
	URL string `json:"url"`
	// Secret signs each delivery. Commas separate several during a rotation.
	Secret string `json:"secret"`
	// Types are the events that it is sent. Default: all.
	Types []string `json:"types,omitempty"`
}
