"""The single tests: MFB, GSM, AQ and Ljung-Box."""
