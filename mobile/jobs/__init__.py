"""Jobs: what they hold, how they are stored, and how they come and go as files. No Kivy here."""
