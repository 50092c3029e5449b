# Runs the server, "$@", for as long as standard input is open. The kernel
# closes it when layoutbench ends, however that happens. A line on standard
# input restarts the server, and the script ends if the server dies.
trap '' PIPE
exec 3<&0
while :; do
	"$@" </dev/null 3<&- &
	server=$!
	(
		if read -r _ <&3; then
			trap '' TERM
			kill -INT "$server"
			exit
		fi
		# A server that is still starting ignores the signal.
		while kill -QUIT "$server"; do sleep 0.1; done
		exit 1
	) >/dev/null 2>&1 &
	listener=$!
	wait "$server"
	kill "$listener" 2>/dev/null
	wait "$listener" 2>/dev/null || exit
done
