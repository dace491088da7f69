"""With these elements failed, does the service work, and by which route?"""
