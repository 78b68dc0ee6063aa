"""Streamlit as a host. Nothing else imports Streamlit or Starlette."""
