variable "environments" {
  description = "Each environment's hosts, as `queue-origin edge export` writes them from the Caddyfile. Do not edit by hand."
  type = map(object({
    hosts = map(object({
      surface             = optional(string, "")
      prelaunch           = optional(bool, false)
      transitional        = optional(bool, false)
      access_paths        = optional(list(string), [])
      access_bypass_paths = optional(list(string), [])
      secret_header       = optional(string, "")
      service_paths       = optional(list(string), [])
      webhook_paths       = optional(list(string), [])

      program_paths        = optional(list(string), [])
      program_except_paths = optional(list(string), [])

      throttles = optional(list(object({
        name         = string
        requests     = number
        seconds      = number
        paths        = optional(list(string), [])
        except_paths = optional(list(string), [])
        methods      = optional(list(string), [])
        origin_only  = optional(string, "")
      })), [])
    }))
  }))

  validation {
    condition = alltrue(flatten([for e in var.environments : [
      for name in keys(e.hosts) : can(regex("^(\\*\\.)?[a-z0-9_.-]+$", name))
    ]]))
    error_message = "A host is a DNS name in lower case, with no scheme or port."
  }

  validation {
    condition = (
      length(flatten([for e in var.environments : keys(e.hosts)])) ==
      length(distinct(flatten([for e in var.environments : keys(e.hosts)])))
    )
    error_message = "Two environments name the same host. Export each one with its own --envfile."
  }

  validation {
    condition = alltrue(flatten([for e in var.environments : [
      for h in e.hosts : contains(["", "public", "customer", "operator", "third_party", "static"], h.surface)
    ]]))
    error_message = "A surface is public, customer, operator, third_party or static."
  }

  # Paths and methods are pasted into rule expressions.
  validation {
    condition = alltrue(flatten([for e in var.environments : [for h in e.hosts : [
      for text in flatten([h.access_paths, h.access_bypass_paths, h.service_paths, h.webhook_paths, h.program_paths, h.program_except_paths, [for t in h.throttles : [t.paths, t.except_paths, t.methods]]]) :
      can(regex("^[A-Za-z0-9/*._~:@+=,-]+$", text)) && !strcontains(text, "**")
    ]]]))
    error_message = "A path or method holds only letters, digits, single * wildcards and / . _ ~ : @ + = , -"
  }

  validation {
    condition = alltrue(flatten([for e in var.environments : [for h in e.hosts : [
      for t in h.throttles : t.requests >= 1 && t.seconds > 0
    ]]]))
    error_message = "A throttle allows at least one request, in a period above zero."
  }
}
