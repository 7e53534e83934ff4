function X = evaluate(P, factors, varargin)
% evaluate - the points that columns of factors in [0, 1] stand for
%
% Takes the option 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    X = evaluate(P, [0 0.5; 1 0.5])

X = mrep_mex('evaluate', P.id, mrep.internal.asDouble(factors), ...
    mrep.internal.parseOptions(varargin));
end
