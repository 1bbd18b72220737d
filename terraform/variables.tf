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
  description = "The zone's plan: free, pro, business or enterprise."
  type        = string

  validation {
    condition     = contains(["free", "pro", "business", "enterprise"], lower(var.plan))
    error_message = "The plan is free, pro, business or enterprise."
  }
}

variable "origins" {
  description = "Where Cloudflare sends traffic, by environment or, taking precedence, by host: an IP address, or a name for a CNAME."
  type        = map(string)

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
  description = "Environments or hosts whose records bypass Cloudflare's proxy, and with it the WAF and Access. For a rollback."
  type        = list(string)
  default     = []
}

variable "origin_secrets" {
  description = "Each environment's QUEUE_ORIGIN_SECRET. Pass it as TF_VAR_origin_secrets."
  type        = map(string)
  default     = {}
  sensitive   = true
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
  description = "Set it to false to turn Authenticated Origin Pulls off. Removing the certificate alone leaves them on. By default they are on with a certificate, and left alone without one."
  type        = bool
  default     = null
}

variable "owasp_mode" {
  description = "What the OWASP ruleset does with a request over its threshold: log or block."
  type        = string
  default     = "log"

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
  description = "Paths that uptime probes may GET without meeting the bot check."
  type        = list(string)
  default     = ["/health", "/health/ready"]

  validation {
    condition     = alltrue([for path in var.health_paths : can(regex("^/[A-Za-z0-9/._~-]+$", path))])
    error_message = "A health path is an exact path, such as /health."
  }
}

variable "access_allow" {
  description = "Who may pass Access, by surface class: customer (before launch), operator, third_party, static, or unclassified for a cf_access with no surface."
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
  description = "How a class gets strong MFA: the identity provider reports hwk (hardware key) or swk (software key), or with access, Access asks for a second factor itself."
  type        = string
  default     = "hwk"

  validation {
    condition     = contains(["hwk", "swk", "access"], var.access_mfa_method)
    error_message = "Strong MFA is hwk or swk from your identity provider, or access for Access's own."
  }
}

variable "access_mfa_authenticators" {
  description = "What Access's own MFA accepts: any of security_key, biometrics and totp."
  type        = list(string)
  default     = ["security_key"]

  validation {
    condition     = length(var.access_mfa_authenticators) > 0 && alltrue([for kind in var.access_mfa_authenticators : contains(["security_key", "biometrics", "totp"], kind)])
    error_message = "Name at least one of security_key, biometrics and totp."
  }
}

variable "extra_rules" {
  description = "Your own rules, by phase, in the provider's form. They run after this module's."
  type        = any
  default     = {}

  validation {
    condition = alltrue([for phase in keys(var.extra_rules) : contains([
      "http_request_dynamic_redirect",
      "http_request_firewall_custom",
      "http_ratelimit",
      "http_request_firewall_managed",
      "http_request_late_transform",
    ], phase)])
    error_message = "This module owns only the phases listed in its README. Give any other phase a cloudflare_ruleset of its own."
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
