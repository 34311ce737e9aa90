"""Everything that changes a day. Admin, pages, sockets, tasks and commands only parse and call these.

A service that will not do what it is asked raises `errors.Refused`, and has then changed nothing.
`by` is the user who asks, or None for Backhaul itself.
"""
