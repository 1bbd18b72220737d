locals {
  access_classes = {
    customer_prelaunch    = { class = "customer", mfa = false, session = "12h" }
    operator              = { class = "operator", mfa = false, session = "8h" }
    operator_transitional = { class = "operator", mfa = true, session = "8h" }
    third_party           = { class = "third_party", mfa = true, session = "4h" }
    static                = { class = "static", mfa = true, session = "24h" }

    # Nothing says what stands behind a bare cf_access, so it gets the strictest.
    unclassified = { class = "unclassified", mfa = true, session = "4h" }
  }

  # The policy that each host's class calls for, or "".
  surface_policies = { for name, host in local.hosts : name => (
    host.surface == "customer" ? (host.prelaunch ? "customer_prelaunch" : "") :
    host.surface == "operator" && host.transitional ? "operator_transitional" :
    host.surface == "public" ? "" :
    host.surface
  ) }

  access_hosts = { for name, policy in local.surface_policies : name => {
    policy = policy == "" ? "unclassified" : policy
    uris   = length(local.hosts[name].access_paths) == 0 ? [name] : [for path in local.hosts[name].access_paths : path == "/*" ? name : "${name}${path}"]
  } if policy != "" || length(local.hosts[name].access_paths) > 0 }

  access_policies = {
    for key in distinct([for host in local.access_hosts : host.policy]) : key => merge(
      local.access_classes[key],
      try(var.access_allow[local.access_classes[key].class], { emails = [], email_domains = [], service_token_ids = [] }),
    )
  }

  service_policies = { for key, policy in local.access_policies : key => policy if length(policy.service_token_ids) > 0 }

  # Where the Caddyfile asks for no Access token, as on a webhook before launch.
  access_bypasses = {
    for name, host in local.hosts : name => formatlist("%s%s", name, host.access_bypass_paths)
    if length(host.access_bypass_paths) > 0
  }
}

resource "cloudflare_zero_trust_access_policy" "people" {
  for_each = local.access_policies

  account_id       = var.account_id
  name             = "${var.zone_name} ${each.key}"
  decision         = "allow"
  session_duration = each.value.session

  include = concat(
    [for email in each.value.emails : { email = { email = lower(trimspace(email)) } }],
    [for domain in each.value.email_domains : { email_domain = { domain = lower(trimspace(domain)) } }],
  )
  require = each.value.mfa && var.access_mfa_method != "access" ? [{ auth_method = { auth_method = var.access_mfa_method } }] : null

  mfa_config = each.value.mfa && var.access_mfa_method == "access" ? {
    allowed_authenticators = var.access_mfa_authenticators
    session_duration       = each.value.session
    mfa_disabled           = false
  } : null

  lifecycle {
    precondition {
      condition     = length(each.value.emails) + length(each.value.email_domains) > 0
      error_message = "var.access_allow.${each.value.class} needs emails or email_domains: a host of that class is behind Access."
    }
  }
}

resource "cloudflare_zero_trust_access_policy" "services" {
  for_each = local.service_policies

  account_id = var.account_id
  name       = "${var.zone_name} ${each.key} service tokens"
  decision   = "non_identity"
  include    = [for id in each.value.service_token_ids : { service_token = { token_id = id } }]
}

resource "cloudflare_zero_trust_access_application" "host" {
  for_each = local.access_hosts

  account_id                 = var.account_id
  name                       = each.key
  type                       = "self_hosted"
  domain                     = each.value.uris[0]
  destinations               = [for uri in each.value.uris : { type = "public", uri = uri }]
  session_duration           = local.access_classes[each.value.policy].session
  http_only_cookie_attribute = true

  policies = concat(
    [{ id = cloudflare_zero_trust_access_policy.people[each.value.policy].id, precedence = 1 }],
    [for key in keys(local.service_policies) : { id = cloudflare_zero_trust_access_policy.services[key].id, precedence = 2 } if key == each.value.policy],
  )
}

resource "cloudflare_zero_trust_access_policy" "bypass" {
  count = length(local.access_bypasses) > 0 ? 1 : 0

  account_id = var.account_id
  name       = "${var.zone_name} left to the origin"
  decision   = "bypass"
  include    = [{ everyone = {} }]
}

resource "cloudflare_zero_trust_access_application" "bypass" {
  for_each = local.access_bypasses

  account_id   = var.account_id
  name         = "${each.key} exceptions"
  type         = "self_hosted"
  domain       = each.value[0]
  destinations = [for uri in each.value : { type = "public", uri = uri }]
  policies     = [{ id = cloudflare_zero_trust_access_policy.bypass[0].id, precedence = 1 }]
}
