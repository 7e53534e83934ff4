function varargout = validateOptions(sys, params, options, varargin)
% validateOptions - CORA's check of its settings, with each mPolytope in a form that suits the caller
%
% mrep.useCora puts this before CORA's function of the same name. Each algorithm calls it first.
% Settings without an mPolytope go through unchanged.

if mrep.internal.isReentered()
    [varargout{1:nargout}] = mrep.internal.unshadowed('validateOptions', sys, params, options, varargin{:});
    return
elseif isempty(varargin)
    % CORA's takes the algorithm's name from its caller, which is now this function.
    stack = dbstack();
    varargin = {'FunctionName', stack(2).name};
end
algorithm = varargin{end};
if ~isempty(mrep.internal.ownFields(params))
    if strncmp(algorithm, 'priv_verify', numel('priv_verify'))
        % The specification is among the caller's arguments, and is not passed on.
        params = mrep.internal.paramsToVerify(sys, params, options, algorithm, ...
                                              evalin('caller', 'spec'));
    else
        [params, options] = mrep.internal.settingsFor(sys, params, options, algorithm);
    end
end
own = mrep.internal.corasOwn('validateOptions');
[varargout{1:max(nargout, 1)}] = own(sys, params, options, varargin{:});
end
