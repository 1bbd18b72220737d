# The provider reads CLOUDFLARE_API_TOKEN. The token must be able to edit the zone's DNS, Zone
# Settings, Zone WAF, Transform Rules and Single Redirects, and the account's Access: Apps and
# Policies. For origin pulls it also needs the zone's SSL and Certificates.

variable "account_id" {
  description = "The Cloudflare account that owns the zone and the Access applications."
  type        = string
}

variable "zone_id" {
  description = "The zone's ID, from its overview page."
  type        = string
}

variable "zone_name" {
  description = "The zone's domain, such as example.com. Hosts outside it are left alone."
  type        = string
}

variable "plan" {
  description = <<-EOT
    The zone's plan: free, pro, business or enterprise. plans.tf lists what each allows.

    Free has a smaller managed ruleset, no OWASP rules and no bot skips, and its one rate limit
    matches on the path alone. Pro also matches on the host, and Business and Enterprise on the
    method.

    Rate limits go first to hosts that are not behind Access: the site-wide throttle (not on Free),
    then the tightest. Hosts with the same throttle share a rule and its count. A throttle with a
    key, or one that matches on more than paths and methods, gets no rule. A block lasts for the
    rule's period, and a minute at most.
  EOT

  type = string

  validation {
    condition     = contains(["free", "pro", "business", "enterprise"], lower(var.plan))
    error_message = "The plan is free, pro, business or enterprise."
  }
}

variable "origins" {
  description = <<-EOT
    Where Cloudflare sends traffic, by environment or by host. A host's entry outranks its
    environment's.

    Give an IPv4 or IPv6 address, or a name for a CNAME. For Docker, give an IPv4 address. For
    Heroku, give each host the herokudns.com target that `heroku domains` shows for it. For a
    Tunnel, give TUNNEL_ID.cfargotunnel.com. To change between an address and a name, follow the
    steps in dns.tf.
  EOT

  type = map(string)

  validation {
    condition     = alltrue([for target in var.origins : can(regex("^([A-Za-z0-9_.-]+|[0-9A-Fa-f]*:[0-9A-Fa-f]*:[0-9A-Fa-f:]*)$", target))])
    error_message = "An origin is an IP address or a DNS name, with no scheme or port."
  }

  validation {
    condition     = !anytrue([for target in var.origins : can(regex("(?i)\\.herokuapp\\.com\\.?$", target))])
    error_message = "Use the herokudns.com target that `heroku domains` shows, not the herokuapp.com name."
  }
}

variable "dns_only" {
  description = <<-EOT
    Environments or hosts whose records bypass Cloudflare's proxy, and with it the WAF. This is for
    a rollback. Browsers then see the origin's own certificate, and hosts behind Access refuse
    everybody.
  EOT

  type    = list(string)
  default = []
}

variable "origin_secrets" {
  description = <<-EOT
    Each environment's QUEUE_ORIGIN_SECRET, which is required where origin_guard has a secret. Pass
    it as TF_VAR_origin_secrets. Give each environment its own value. Anyone who can read the zone's
    rules or the Terraform state can read these.
  EOT

  type      = map(string)
  default   = {}
  sensitive = true
}

variable "origin_pull_certificate" {
  description = "A PEM client certificate that Cloudflare shows to the origin. Setting it turns on Authenticated Origin Pulls."
  type        = string
  default     = ""
}

variable "origin_pull_key" {
  description = "The PEM private key of origin_pull_certificate. Pass it as TF_VAR_origin_pull_key."
  type        = string
  default     = ""
  sensitive   = true
}

variable "origin_pulls" {
  description = <<-EOT
    Whether Authenticated Origin Pulls are on. By default they are on with a certificate, and left
    alone without one, so removing the certificate does not turn them off. To turn them off:

    1. Remove origin_pull from origin_guard, and any client_auth from tls, and reload every node.
       Otherwise the origin refuses Cloudflare after the next step.
    2. Set this to false, and apply. That also works if the certificate is already gone.
    3. Remove origin_pull_certificate and origin_pull_key, and apply again.
  EOT

  type    = bool
  default = null
}

variable "owasp_mode" {
  description = <<-EOT
    What the OWASP ruleset does with a request that scores 40 or more at paranoia level 1: log or
    block. Only Enterprise can log. On Pro and Business, log leaves the ruleset off. Free has none.
  EOT

  type    = string
  default = "log"

  validation {
    condition     = contains(["log", "block"], var.owasp_mode)
    error_message = "The OWASP mode is log or block."
  }
}

variable "owasp_environments" {
  description = "The environments that the OWASP ruleset inspects. Empty means all."
  type        = list(string)
  default     = []
}

variable "health_paths" {
  description = <<-EOT
    Exact paths on which GET and HEAD skip the bot and browser checks, for uptime probes. The
    site-wide rate limit leaves them out too.
  EOT

  type    = list(string)
  default = ["/health", "/health/ready"]

  validation {
    condition     = alltrue([for path in var.health_paths : can(regex("^/[A-Za-z0-9/._~-]+$", path))])
    error_message = "A health path is an exact path, such as /health."
  }
}

variable "access_allow" {
  description = <<-EOT
    Who may pass Access, by surface class: customer (before launch), operator, third_party, static,
    or unclassified for a cf_access with no surface. Each class that is behind Access needs emails
    or email_domains.

    To rotate an Access service token, add the new one here and to cf_access, move the caller, and
    then remove the old one.
  EOT

  type = map(object({
    emails            = optional(list(string), [])
    email_domains     = optional(list(string), [])
    service_token_ids = optional(list(string), [])
  }))
  default = {}

  validation {
    condition     = alltrue([for class in keys(var.access_allow) : contains(["customer", "operator", "third_party", "static", "unclassified"], class)])
    error_message = "The keys are customer, operator, third_party, static and unclassified."
  }
}

variable "access_mfa_method" {
  description = <<-EOT
    Who asks for the second factor, in the classes that need one.

    With hwk or swk, your identity provider must report a hardware key or a software key. That takes
    Okta, Entra ID, or an OIDC or SAML provider that reports it. With Cloudflare's emailed PIN,
    nobody gets in.

    With access, Access asks by itself, after any way of signing in. Turn on its MFA for your Zero
    Trust organisation before you apply. The module sets up neither the provider nor the
    organisation.
  EOT

  type    = string
  default = "hwk"

  validation {
    condition     = contains(["hwk", "swk", "access"], var.access_mfa_method)
    error_message = "Strong MFA is hwk or swk from your identity provider, or access for Access's own."
  }
}

variable "access_mfa_authenticators" {
  description = <<-EOT
    What Access's own MFA accepts: any of security_key, biometrics and totp. A TOTP code can be
    phished.
  EOT

  type    = list(string)
  default = ["security_key"]

  validation {
    condition     = length(var.access_mfa_authenticators) > 0 && alltrue([for kind in var.access_mfa_authenticators : contains(["security_key", "biometrics", "totp"], kind)])
    error_message = "Name at least one of security_key, biometrics and totp."
  }
}

variable "extra_rules" {
  description = <<-EOT
    Your own rules, by phase, in the provider's form. Applying deletes every other rule in the five
    phases that rulesets.tf lists.

        extra_rules = {
          http_request_firewall_custom = [{
            ref        = "no_wordpress"
            expression = "http.request.uri.path wildcard \"/wp-*\""
            action     = "block"
          }]
        }

    They run after this module's rules, except that a skip among the managed rules runs first. Key
    such an exception on a path, since anyone can send a header. A rate limit here uses up one of
    the plan's. On Free, a fourth custom rule takes the place of the module's skip of Browser
    Integrity Check.
  EOT

  type    = any
  default = {}

  validation {
    condition = alltrue([for phase in keys(var.extra_rules) : contains([
      "http_request_dynamic_redirect",
      "http_request_firewall_custom",
      "http_ratelimit",
      "http_request_firewall_managed",
      "http_request_late_transform",
    ], phase)])
    error_message = "This module owns only the phases listed in rulesets.tf. Give any other phase a cloudflare_ruleset of its own."
  }

  validation {
    condition = alltrue(flatten([for rules in var.extra_rules : [
      for rule in rules : contains([
        jsonencode({ phases = ["http_request_sbfm"] }),
        jsonencode({ products = ["bic"] }),
        jsonencode({ phases = ["http_request_sbfm"], products = ["bic"] }),
      ], try(jsonencode(rule.action_parameters), ""))
      if rule.action == "skip" && can(regex("http\\.(request\\.(headers|cookies)|cookie|user_agent|referer|x_forwarded_for)", rule.expression))
    ]]))
    error_message = "Anyone can send a header, so a skip that reads one may skip the http_request_sbfm phase and the bic product, and nothing else."
  }
}
