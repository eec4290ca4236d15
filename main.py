"""Starts the window, or hands the arguments to the command line."""

import sys


def main() -> int:
    from engine import cli

    return cli.main(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
