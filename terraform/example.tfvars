# Copy to terraform.tfvars. Hosts and throttles come from edge.auto.tfvars.json,
# which `queue-origin edge export` writes; secrets come from TF_VAR_ variables.

account_id = "00000000000000000000000000000000"
zone_id    = "00000000000000000000000000000000"
zone_name  = "example.com"
plan       = "pro"

origins = {
  production = "203.0.113.10"
  staging    = "203.0.113.20"
}

# Only Enterprise can log. Elsewhere, try blocking on staging first.
owasp_mode         = "block"
owasp_environments = ["staging"]

access_allow = {
  customer     = { email_domains = ["example.com"] }
  operator     = { emails = ["ops@example.com"] }
  third_party  = { emails = ["ops@example.com"] }
  static       = { email_domains = ["example.com"] }
  unclassified = { emails = ["ops@example.com"] }
}
