oddsmith_script_test(tools.data test_data)
oddsmith_script_test(tools.skips test_skips)
