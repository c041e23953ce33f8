release: python -m bot migrate
web: HOST=0.0.0.0 python -m bot run
