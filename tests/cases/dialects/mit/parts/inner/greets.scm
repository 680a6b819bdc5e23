(Write-Line 'Hello)
