"""Single sign-on with OpenID Connect.

`config` reads the environment, `provider` speaks the protocol, and `views` are the two ends of the round trip.
Which account a person gets is for `portfolios.services.identities` to say.
"""
