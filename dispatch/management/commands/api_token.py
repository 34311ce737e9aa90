from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser

from dispatch.errors import Refused
from dispatch.models import ApiToken
from dispatch.services import tokens


class Command(BaseCommand):
    help = "Make, list and revoke tokens for the REST API."

    def add_arguments(self, parser: CommandParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        create = actions.add_parser("create", help="print a new token, which is shown only this once")
        create.add_argument("username")
        create.add_argument("--name", default="command line", help="what the token is for")
        actions.add_parser("list")
        actions.add_parser("revoke").add_argument("id", type=int, help="as shown by list")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["action"] == "create":
            self._create(options["username"], options["name"])
        elif options["action"] == "revoke":
            self._revoke(options["id"])
        else:
            for token in ApiToken.objects.select_related("user").order_by("pk"):
                state = "revoked" if token.revoked_at else "active"
                self.stdout.write(f"{token.pk}\t{token.prefix}…\t{state}\t{token.user}\t{token}")

    def _create(self, username: str, name: str) -> None:
        user = User.objects.filter(username=username).first()
        if user is None:
            raise CommandError(f"There is no user called {username}.")
        try:
            self.stdout.write(tokens.issue(user, name, None)[1])
        except Refused as error:
            raise CommandError(str(error)) from None
        except ValidationError as error:
            raise CommandError(f"--name: {' '.join(error.messages)}") from None

    def _revoke(self, pk: int) -> None:
        token = ApiToken.objects.filter(pk=pk).first()
        if token is None:
            raise CommandError(f"There is no token {pk}.")
        tokens.revoke(token, None)
        self.stdout.write(f"Revoked {token}.")
