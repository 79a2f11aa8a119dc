"""Japanese, through Open JTalk."""
