function octave_host()
% octave_host - runs the job that each input line names, and prints its time (see bindings.py)

mrep.setThreads(1);
P = mrep.Polytope.deserialize(fread(fopen('set'), Inf, '*uint8'));
directions = fread(fopen('directions'), [dim(P), Inf], 'double');
triangle = mrep.Polytope(eye(2, 3));
[id, direction] = deal(triangle.id, [1; 2]);
% Jobs have names of one length, as a read of a line would wait for the next.
job = fread(stdin(), [1, 8], '*char');
while ~isempty(job)
    timer = tic();
    switch strtrim(job)
        case 'answer'
            result = sum(supportFunc(P, directions));
        case 'batch'
            supportFunc(P, directions);
            result = toc(timer);
        case 'gateway'
            for i = 1:1000
                mrep_mex('support', id, direction);
            end
            result = toc(timer) / 1000;
        case 'method'
            for i = 1:100
                supportFunc(triangle, direction);
            end
            result = toc(timer) / 100;
    end
    fprintf('%.17g\n', result);
    fflush(stdout());
    job = fread(stdin(), [1, 8], '*char');
end
end
