import sys

from dispatch_app.cli import main

sys.exit(main())
