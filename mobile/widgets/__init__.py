"""The parts from which the screens are built. None of them reads text as markup."""
