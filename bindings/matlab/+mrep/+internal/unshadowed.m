function varargout = unshadowed(name, varargin)
% unshadowed - calls CORA's function of a name, with ours off the path meanwhile

ours = fileparts(which(name));
rmpath(ours);
restoring = onCleanup(@() addpath(ours, '-begin'));
[varargout{1:nargout}] = feval(name, varargin{:});
end
