from dispatch_app.reports.pdf import prepare_web_engine

prepare_web_engine()
