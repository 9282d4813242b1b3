"""`python -m limitline`, for machines where scripts are not on the path."""

from limitline.cli import main

if __name__ == "__main__":
    main()
